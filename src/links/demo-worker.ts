import { Demo } from '../simulator/demo';
import { answerCalls } from './worker-calls';

// The demo runs a whole network of stations, which would otherwise hold up the thread that serves the interface.
const demo = new Demo();
answerCalls(() => demo.next());
