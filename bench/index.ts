// `npm run bench -- NAME`. A benchmark is a file with one `addNameBenchmark`, and prints a Markdown table.
import { Command } from 'commander';
import { InputError } from '../src/formats/input-error';
import { addBitRateBenchmark } from './bit-rate';
import { addCasterRoversBenchmark } from './caster-rovers';
import { addColdStartsBenchmark } from './cold-starts';
import { addLargeJobBenchmark } from './large-job';
import { addLiveNetworkBenchmark } from './live-network';
import { addLiveRateBenchmark } from './live-rate';
import { addLongSessionBenchmark } from './long-session';
import { addScalingBenchmark } from './scaling';
import { addSpeedBenchmark } from './speed';

const program = new Command('npm run bench --').description("Trigpoint's benchmarks");
addColdStartsBenchmark(program);
addBitRateBenchmark(program);
addLiveNetworkBenchmark(program);
addCasterRoversBenchmark(program);
addLiveRateBenchmark(program);
addLongSessionBenchmark(program);
addLargeJobBenchmark(program);
addScalingBenchmark(program);
addSpeedBenchmark(program);

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  program.error(error.message);
}
