// Measures one section for run.mjs. A process to itself keeps what the engine learnt from one out of the next.
import { Targets } from './targets.mjs';

const [name, effort] = process.argv.slice(2);
const { default: measure } = await import(`./sections/${name}.mjs`);
const targets = new Targets();
const markdown = await measure(JSON.parse(effort), targets);
process.send({ markdown, verdicts: targets.verdicts }, () => process.exit());
