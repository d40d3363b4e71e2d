import type { Subject } from '../data/subject';
import { kept } from '../kept';

const ARRAYS_REMEMBERED = 16;

/** What the user has chosen in a view, for each of the last arrays that it showed. */
export function keptChoices<Choices>(name: string) {
  const all = kept<[string, Partial<Choices>][]>(name, []);
  return ({ key }: Subject) => {
    const read = (): Partial<Choices> => all.value.find(([each]) => each === key)?.[1] ?? {};
    const choose = (change: Partial<Choices>) => {
      const others = all.value.filter(([each]) => each !== key).slice(1 - ARRAYS_REMEMBERED);
      all.value = [...others, [key, { ...read(), ...change }]];
    };
    return [read(), choose] as const;
  };
}
