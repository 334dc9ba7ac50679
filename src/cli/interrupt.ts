import { complain } from './terminal';

let windDown: (() => void) | undefined;

/** A reader that has had enough, such as `head`, is no fault. */
export function endWhenOutputFails(): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE' && !process.exitCode) {
      complain(`The output could not be written: ${error.message}.`);
      process.exitCode = 1;
    }
    if (windDown) windDown();
    else process.exit();
  });
}

/**
 * For a command that has to wind down by itself: aborts when the user interrupts, the terminal closes or the output
 * fails. A second signal does not cut that short, since one Ctrl-C arrives twice when the launcher has handed over.
 */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  windDown = () => controller.abort();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, windDown);
  process.stderr.on('error', windDown);
  return controller.signal;
}
