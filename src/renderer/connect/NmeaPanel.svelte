<script lang="ts">
  import { api } from '../api';
  import Failure from '../components/Failure.svelte';
  import { Task } from '../task.svelte';

  /** The port registered for NMEA 0183. */
  const USUAL_PORT = 10_110;
  let port = $state<number | null>(USUAL_PORT);
  let isOn = $state(false);
  const task = new Task();

  const show = (asking: ReturnType<typeof api.serveNmea>): Promise<void> =>
    task.run(async () => {
      const state = await asking;
      [isOn, port] = [state.port !== undefined, state.port ?? port];
      if (state.error) throw new Error(state.error);
    });
  const apply = (): Promise<void> => show(api.serveNmea(isOn ? { port: port ?? 0 } : {}));

  void show(api.nmeaState());
</script>

<section class="panel stack">
  <div class="row spread">
    <div>
      <label class="choice">
        <input type="checkbox" bind:checked={isOn} onchange={apply} /> Share the position as NMEA
      </label>
      <p class="quiet" role="status">
        {isOn && !task.error && !task.busy
          ? `In QGIS or the like, connect to 127.0.0.1, port ${port}.`
          : 'For QGIS and other programs on this computer.'}
      </p>
    </div>
    <label class="port">NMEA port <input type="number" bind:value={port} onchange={apply} /></label>
  </div>
  <Failure error={task.error} />
</section>

<style>
  .port {
    flex: none;
    width: 6.5rem;
  }

  .choice {
    min-height: 0;
    font-size: 1.1rem;
  }
</style>
