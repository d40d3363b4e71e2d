import type { Abi } from '../abi';
import { layOutItanium } from './itanium';
import { layOutMsvc } from './msvc';
import type { RecordLayout, RecordPlan } from './record-plan';

const RULES = { itanium: layOutItanium, msvc: layOutMsvc };

/** Where the ABI's compiler puts each member. */
export function layOutRecord(plan: RecordPlan, abi: Abi): RecordLayout {
  return RULES[abi.records](plan, abi);
}
