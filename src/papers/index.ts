import { cmpso } from './cmpso.js';
import { cpso } from './cpso.js';
import { mmopso } from './mmopso.js';
import { nmpso } from './nmpso.js';
import type { Cell, Paper } from './paper.js';

export const PAPER_NAMES = ['cmpso', 'cpso', 'mmopso', 'nmpso'] as const;
export type PaperName = (typeof PAPER_NAMES)[number];

export const PAPERS: Record<PaperName, Paper> = { cmpso, cpso, mmopso, nmpso };

export interface PublishedCell extends Cell {
  /** `sd` is null where the paper prints none. */
  published: { mean: number; sd: number | null };
}

export function cellsOf(paper: PaperName): PublishedCell[] {
  return Object.entries(PAPERS[paper].figures).flatMap(([algorithm, rows]) =>
    rows.map(([problem, objectives, mean, sd = null]) => ({
      algorithm,
      problem,
      objectives,
      published: { mean, sd },
    })),
  );
}

export const RULES = {
  igd: 'at most 1.1 × the published mean + 2 × its sd',
  hypervolume: 'at least 0.99 × the published mean − 2 × its sd',
};

/** The worst mean that counts as met. Our own deviation stands in where the paper prints none. */
export function limitOf(paper: PaperName, { mean, sd }: PublishedCell['published'], ownSd: number): number {
  const spread = sd ?? (ownSd || 0);
  return PAPERS[paper].indicator === 'igd' ? 1.1 * mean + 2 * spread : 0.99 * mean - 2 * spread;
}

export function isWithin(paper: PaperName, mean: number, limit: number): boolean {
  return PAPERS[paper].indicator === 'igd' ? mean <= limit : mean >= limit;
}
