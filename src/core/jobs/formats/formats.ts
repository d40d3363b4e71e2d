import type { ExportFormat } from '../export-options';
import type { Exporter } from '../export/export-plan';
import { planRaw } from '../export/raw';
import { C } from './c';
import { CSV } from './csv';
import { JSONL } from './jsonl';
import { NPY } from './npy';
import { exporterOf } from './plan-format';

export const FORMATS: Record<ExportFormat, Exporter> = {
  raw: planRaw,
  csv: exporterOf(CSV),
  jsonl: exporterOf(JSONL),
  npy: exporterOf(NPY),
  c: exporterOf(C),
};
