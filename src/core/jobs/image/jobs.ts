export const IMAGE_JOBS = {};
