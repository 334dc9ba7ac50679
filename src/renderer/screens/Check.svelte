<script lang="ts" module>
  let id = $state<string>();
</script>

<script lang="ts">
  import { app } from '../app.svelte';
  import Failure from '../components/Failure.svelte';
  import { Aiming } from '../field/aiming.svelte';
  import CheckList from '../field/CheckList.svelte';
  import FieldScreen from '../field/FieldScreen.svelte';
  import { length, signed, unit } from '../field/lengths';
  import { isUnfixed } from '../field/place-words';
  import { places } from '../field/places.svelte';
  import PointPicker from '../field/PointPicker.svelte';

  const among = $derived(
    places.all.filter((place) => ['control', 'measured'].includes(place.kind) && !isUnfixed(place)),
  );
  const aiming = new Aiming('check', () => (id && places.get(id) ? { kind: 'point', id } : undefined));
  const guidance = $derived(app.headline.hasPosition ? aiming.way?.guidance : undefined);
  const tolerances = $derived(app.job?.settings.tolerances);
</script>

{#snippet difference(label: string, text: string, isOk?: boolean, limitM?: number)}
  <div>
    <dt>{label}</dt>
    <dd>{text}</dd>
    {#if isOk !== undefined}
      <dd class="badge {!isOk ? 'bad' : app.headline.canMeasure ? 'good' : 'idle'}">
        {isOk ? 'within' : 'OVER'}
        {length(limitM)}
      </dd>
    {/if}
  </div>
{/snippet}

<FieldScreen kind="check" target={aiming.way && aiming.errand?.target}>
  <section class="panel stack" aria-label="Differences now">
    <div class="row">
      <PointPicker label="Known point" shortcut="T" {among} readonly={app.isMeasuring} bind:id />
      <p class="advice quiet">
        {#if places.loaded && among.length === 0}
          The job has no control and no fixed points. Import control on the Job screen, or measure a point first.
        {:else}
          Stand on a known point as you start and before you leave. It shows a wrong pole height, system or fix.
        {/if}
      </p>
    </div>
    <Failure error={aiming.fault} />
    {#if guidance}
      <dl>
        {@render difference(`Δ ${app.job?.axes.northing}`, signed(guidance.northM))}
        {@render difference(`Δ ${app.job?.axes.easting}`, signed(guidance.eastM))}
        {@render difference(
          'Horizontal',
          length(guidance.horizontalM),
          guidance.horizontalOk,
          tolerances?.checkHorizontalM,
        )}
        {@render difference(
          'Δ Height',
          guidance.upM === undefined ? 'not given' : signed(guidance.upM),
          guidance.verticalOk,
          tolerances?.checkVerticalM,
        )}
      </dl>
      <p class="quiet">The pole now, less the known point, in {unit().name}.</p>
    {/if}
  </section>
  <CheckList />
</FieldScreen>

<style>
  .advice {
    flex: 1.6;
  }

  dl {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(11rem, 1fr));
    gap: 0.6rem;
  }

  dd:not(.badge) {
    font-size: 1.8rem;
    font-weight: 700;
  }
</style>
