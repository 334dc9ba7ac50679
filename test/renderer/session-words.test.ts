import { expect, it } from 'vitest';
import { sourceWords } from '../../src/renderer/office/session-words';

it.each([
  ['serial:COM3?baud=115200', 'COM3'],
  ['file:C:\\logs\\rover.ubx?speed=max', 'rover.ubx'],
  ['ntrip://caster.example.org:2101/NET', 'caster.example.org:2101/NET'],
  ['none:', 'none'],
  ['receiver:', 'receiver'],
  ['demo:?speed=10', 'demo'],
])('names the source %s as %s', (source, words) => expect(sourceWords(source)).toBe(words));
