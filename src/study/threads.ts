import { checkWorkers, ThreadPool } from '../host/threads.js';
import type * as tasks from './study-worker.js';

export type StudyThreads = ThreadPool<typeof tasks>;

export function openStudyThreads(workers: unknown): StudyThreads {
  return new ThreadPool('study-worker', checkWorkers(workers));
}
