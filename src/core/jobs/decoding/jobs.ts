export const DECODING_JOBS = {};
