import type { ExportFormat } from '../export-options';
import type { Exporter } from '../export/export-plan';
import { planRaw } from '../export/raw';

export const FORMATS: Partial<Record<ExportFormat, Exporter>> = { raw: planRaw };
