import { imageLevels, imagePixels } from './picture';

export const IMAGE_JOBS = { imageLevels, imagePixels };
