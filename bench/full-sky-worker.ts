import { parentPort, workerData } from 'node:worker_threads';
import { fullSkyEpochs } from './full-sky';

parentPort?.postMessage(fullSkyEpochs(workerData as number));
