export const NUMBER_JOBS = {};
