import { envelope } from './envelope';
import { histogram } from './histogram';
import { nextNaN, valueAt, valueNear } from './places';
import { statistics } from './statistics';

export const NUMBER_JOBS = { statistics, envelope, histogram, nextNaN, valueAt, valueNear };
