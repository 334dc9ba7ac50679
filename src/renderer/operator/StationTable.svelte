<script lang="ts">
  import { ABSENT } from '../format';
  import { millimetres, stationWord, type StationView } from './words';

  const { stations }: { stations: readonly StationView[] } = $props();

  function latency({ latencyS, lagS }: StationView): string {
    if (latencyS !== undefined) return `${latencyS.toFixed(1)} s`;
    return lagS === undefined ? ABSENT : `+${lagS.toFixed(1)} s`;
  }

  function misplacement({ disagreement }: StationView): string {
    if (!disagreement) return ABSENT;
    const { east, north, up } = disagreement.offsetM;
    return `${millimetres(Math.hypot(east, north))} / ${millimetres(Math.abs(up))}`;
  }

  function asRover({ asRover }: StationView): string {
    if (!asRover) return ABSENT;
    const { fixedShare, horizontalErrorM, verticalErrorM = 0 } = asRover;
    const errors =
      horizontalErrorM === undefined ? '' : `, ${millimetres(horizontalErrorM)} / ${millimetres(verticalErrorM)}`;
    return `${(100 * fixedShare).toFixed(0)} %${errors}`;
  }
</script>

<section class="panel scrolls">
  <table aria-label="Stations">
    <thead>
      <tr>
        <th>Station</th>
        <th>State</th>
        <th class="number" title="With a plus sign, it counts from the first station to deliver">Latency</th>
        <th class="number">Satellites<br />fixed</th>
        <th class="number">Coordinates off<br />H / V (mm)</th>
        <th class="number" title="Solved from the other stations, when there are four or more">
          As a rover: fixed,<br />H / V (mm)
        </th>
      </tr>
    </thead>
    <tbody>
      {#each stations as station (station.name)}
        {@const { word, tone } = stationWord(station)}
        <tr>
          <th scope="row">{station.name}</th>
          <td><span class="badge {tone}">{word}</span></td>
          <td class="number">{latency(station)}</td>
          <td class="number">
            {station.satellites > 0 ? `${station.fixedSatellites} of ${station.satellites}` : ABSENT}
          </td>
          <td class="number">{misplacement(station)}</td>
          <td class="number">{asRover(station)}</td>
        </tr>
      {/each}
    </tbody>
  </table>
</section>

<style>
  section {
    max-height: 24rem;
  }
</style>
