import { envelope } from './envelope';
import { histogram } from './histogram';
import { nextNaN, nextWithin, valueAt, valueNear } from './places';
import { statistics } from './statistics';

export const NUMBER_JOBS = { statistics, envelope, histogram, nextNaN, nextWithin, valueAt, valueNear };
