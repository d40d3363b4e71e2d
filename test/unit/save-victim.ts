import { recoverFile } from '../../src/node/editing/saving/recovery';
import { describeFile } from '../../src/node/file-snapshot';
import { withFaults } from './faulty-disk';
import { SCENES } from './save-scenes';

/** A process that saves or recovers a file, and at one step kills itself, or says so and waits. */
async function main([scene, path, step, how]) {
  const work = async () => (scene === 'recover' ? recoverFile(path) : SCENES[scene].save(await describeFile(path)));
  const stop = () => {
    if (how === 'KILL') return how;
    console.log('waiting');
    return new Promise((resolve) => process.stdin.once('data', () => resolve(undefined)));
  };
  const { error } = await withFaults((at) => at === Number(step) && stop(), work);
  if (error) throw error;
}

void main(process.argv.slice(2));
