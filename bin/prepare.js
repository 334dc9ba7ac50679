// npm's `prepare` step, the only one that it runs both for `npm pack` and for an installation from a git URL. It also
// runs it after `npm ci` or `npm install` in a checkout, where a whole build is wasted: `npm start` and `npm test` make their own.
import { spawnSync } from 'node:child_process';
import { realpathSync } from 'node:fs';

const { INIT_CWD = '.', npm_command } = process.env;
const inOwnCheckout = ['ci', 'install'].includes(npm_command) && realpathSync(INIT_CWD) === realpathSync('.');

// The build writes to standard error, so that `npm pack` prints only the name of its tarball.
const command = inOwnCheckout ? 'npm run -s kernels' : 'npm run build';
process.exitCode = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] }).status ?? 1;
