import { indexElements } from './index-elements';

export const DECODING_JOBS = { indexElements };
