// What a worker takes from the queue: data of its own version, naming a built-in problem or one of its modules.
import * as v from 'valibot';
import { INDICATORS } from '../../analysis/comparison.js';
import { InputError, show } from '../../input/errors.js';
import { check, finite, flag, integer, list, oneOf, options, text } from '../../input/schema.js';
import { VERSION } from '../../version.js';
import type { StudyJob } from '../design.js';

/** The run itself checks the benchmark's sizes and the algorithm's options. */
const named = v.looseObject({ name: text }, 'must be an object with a name');

const jobSchema = options({
  problem: options({
    label: text,
    benchmark: v.optional(named),
    module: v.optional(options({ name: text, fingerprint: text })),
    evaluations: integer(1),
    onError: v.optional(oneOf(['throw', 'count'])),
    objectiveNames: list(text),
    maximize: v.optional(list(flag)),
    reference: v.optional(list(finite())),
    front: v.optional(list(list(finite()))),
    hypervolumeSamples: v.optional(integer(1)),
  }),
  algorithm: options({ label: text, options: named }),
  seed: integer(0),
  indicators: list(oneOf(INDICATORS)),
  curve: flag,
});

/** `modulePaths` are the worker's own, by fingerprint. Throws the reason for a refusal. */
export function acceptJob(
  data: unknown,
  modulePaths: Map<string, string>,
): { job: StudyJob; modulePath?: string } {
  const { version, job: written } = Object(data);
  if (version !== VERSION) {
    throw new InputError(
      `the job is from pareto-swarm ${show(version)} and the worker runs ${show(VERSION)}`,
    );
  }
  const job = check(jobSchema, written, 'job') as StudyJob;
  const { module } = job.problem;
  if (module === undefined) return { job };
  const modulePath = modulePaths.get(module.fingerprint);
  if (modulePath === undefined) {
    throw new InputError(
      `the worker was not started with --module and an identical copy of ${show(module.name)}`,
    );
  }
  return { job, modulePath };
}
