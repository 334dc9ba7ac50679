import { workerData } from 'node:worker_threads';
import { answerCalls } from '../worker-calls';
import type { Start } from './feed';
import type { NetworkPlan } from './plan';
import { type NetworkRequest, RunningNetwork } from './running-network';

const { plan, start } = workerData as { plan: NetworkPlan; start: Start };
const network = new RunningNetwork(plan, start);
answerCalls((request: NetworkRequest) => network.answer(request));
