import { randomInt } from 'node:crypto';
import { answerCalls } from '../worker-calls';
import { type VirtualRequest, VirtualStations } from './virtual-stations';

const stations = new VirtualStations(randomInt(4096));
answerCalls((request: VirtualRequest) => stations.answer(request));
