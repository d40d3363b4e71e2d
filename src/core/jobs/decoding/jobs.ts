import { indexElements } from './index-elements';
import { touchedRecords } from './touched-records';

export const DECODING_JOBS = { indexElements, touchedRecords };
