// `npm run bench -- NAME`. A benchmark is a file with one `addNameBenchmark`, and prints a Markdown table.
import { Command } from 'commander';
import { spawnSync } from 'node:child_process';
import { InputError } from '../src/formats/input-error';
import { addBitRateBenchmark } from './bit-rate';
import { addCasterRoversBenchmark } from './caster-rovers';
import { addColdStartsBenchmark } from './cold-starts';
import { addLargeJobBenchmark } from './large-job';
import { addLiveNetworkBenchmark } from './live-network';
import { addLiveRateBenchmark } from './live-rate';
import { addLongSessionBenchmark } from './long-session';
import { addRealStartsBenchmark } from './real-starts';
import { addScalingBenchmark } from './scaling';
import { addSpeedBenchmark } from './speed';

const SPEED_AND_MEMORY = ['speed', 'live-rate', 'long-session', 'large-job', 'scaling'];

const program = new Command('npm run bench --').description(
  `Trigpoint's benchmarks. Without a name: ${SPEED_AND_MEMORY.join(', ')}.`,
);
addColdStartsBenchmark(program);
addRealStartsBenchmark(program);
addBitRateBenchmark(program);
addLiveNetworkBenchmark(program);
addCasterRoversBenchmark(program);
addLiveRateBenchmark(program);
addLongSessionBenchmark(program);
addLargeJobBenchmark(program);
addScalingBenchmark(program);
addSpeedBenchmark(program);

/** Each in a process of its own, so that none inherits another's compiled code or garbage. */
function runSpeedAndMemory(): void {
  for (const name of SPEED_AND_MEMORY) {
    console.log(`\n## ${name}\n`);
    if (spawnSync(process.execPath, [process.argv[1], name], { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
  }
}

try {
  if (process.argv.length > 2) await program.parseAsync();
  else runSpeedAndMemory();
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  program.error(error.message);
}
