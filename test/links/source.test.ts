import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatSource, parseSource } from '../../src/links/source';

const caster = { kind: 'ntrip', host: 'caster.example', port: 2101, tls: false, mount: 'NET' };

describe('sources', () => {
  it.each([
    ['serial:/dev/ttyACM0?baud=460800', { kind: 'serial', path: '/dev/ttyACM0', baud: 460_800 }],
    ['serial:COM3', { kind: 'serial', path: 'COM3', baud: 'auto' }],
    ['serial:COM3?baud=AUTO', { kind: 'serial', path: 'COM3', baud: 'auto' }],
    ['none:', { kind: 'none' }],
    ['tcp://[::1]:9000', { kind: 'tcp', host: '::1', port: 9000 }],
    ['file:C:\\My logs\\100%.ubx?speed=max', { kind: 'file', path: 'C:\\My logs\\100%.ubx', speed: 'max' }],
    ['file:what?.ubx', { kind: 'file', path: 'what?.ubx', speed: 1 }],
    ['demo:', { kind: 'demo', speed: 1 }],
    ['demo:?speed=2.5', { kind: 'demo', speed: 2.5 }],
    ['NTRIP://caster.example/NET', caster],
    ['ntrips://caster.example/NET', { ...caster, tls: true, port: 443 }],
    ['ntrip://a%40b.ie:p%3A%2F%40@caster.example:2101/NET', { ...caster, user: 'a@b.ie', password: 'p:/@' }],
    ['ntrip://a@b.ie:p:/@#5%@caster.example:2101/NET', { ...caster, user: 'a@b.ie', password: 'p:/@#5%' }],
  ])('reads %s, and writes it without a password', (text, source) => {
    expect(parseSource(text)).toEqual(source);
    expect(parseSource(formatSource(source))).toEqual({ ...source, password: undefined });
  });

  it('reads any percent-encoded login', async () => {
    const text = fc.string({ minLength: 1, unit: 'grapheme' });
    const property = fc.property(text, text, (user, password) => {
      const login = [user, password].map(encodeURIComponent).join(':');
      expect(parseSource(`ntrip://${login}@caster.example/NET`)).toEqual({ ...caster, user, password });
    });
    await fc.assert(property, { seed: 1 });
  });

  it.each([
    ['rover.ubx', /"rover.ubx" is not a source/],
    ['http://ann:s3cret@caster.example/NET', /is not a source/],
    ['ntrip://ann:s3cret@caster.example:2101', /no mountpoint/],
    ['ntrip://ann:s3cret/NET', /no host and port/],
    ['ntrip://ann:s3cret@caster.example:70000/NET', /between 1 and 65535/],
    ['tcp://receiver.example', /no host and port/],
    ['serial:COM3?baud=fast', /baud rate "fast"/],
    ['serial:COM3?speed=9600', /only option is "baud"/],
    ['file:rover.ubx?speed=0', /speed "0"/],
    ['file:', /needs a path/],
  ])('refuses %s without repeating a password', (text, message) => {
    expect(() => parseSource(text)).toThrow(message);
    expect(() => parseSource(text)).not.toThrow(/s3cret/);
  });
});
