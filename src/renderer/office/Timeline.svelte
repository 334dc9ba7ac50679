<script lang="ts">
  import type { SessionReview, Span, TimelineRun } from '../../app/session-review';
  import type { FixStatus } from '../../rover/solution';
  import { duration, stopwatch } from '../format';
  import { reasonWords, STATUS_TONES, STATUS_WORDS } from './session-words';

  interface Props {
    review: SessionReview;
    /** The part that is shown, or all of it. */
    span: Span | undefined;
  }

  let { review, span = $bindable() }: Props = $props();

  /** A status has its own lane, so that it does not show by colour alone. */
  const LANES: readonly FixStatus[] = ['fixed', 'float', 'single', 'none'];
  const TICK_STEPS_S = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600];
  const AROUND_POINT_S = 30;
  const LETTER_PX = 9;
  const MARK_PX = 3;

  let widthPx = $state(1000);
  let drag = $state<Span>();

  const endS = $derived(review.runs.reduce((latestS, { untilS }) => Math.max(latestS, untilS), 1));
  const shown = $derived(span ?? { fromS: 0, untilS: endS });
  const lengthS = $derived(shown.untilS - shown.fromS);
  const percent = (elapsedS: number): number => Math.min(100, Math.max(0, (100 * (elapsedS - shown.fromS)) / lengthS));
  const isShown = ({ fromS, untilS }: Span): boolean => untilS >= shown.fromS && fromS <= shown.untilS;
  /** Of marks that would lie on each other, one is drawn until the user zooms in. */
  const spaced = <Mark,>(marks: Mark[], placeOf: (mark: Mark) => unknown): Mark[] =>
    marks.length <= widthPx / MARK_PX ? marks : [...Map.groupBy(marks, placeOf).values()].map(([first]) => first);
  const column = (elapsedS: number): number => Math.floor((percent(elapsedS) * widthPx) / 100 / MARK_PX);
  const lanes = $derived(LANES.filter((lane) => lane === 'fixed' || review.runs.some(({ status }) => status === lane)));
  const faults = $derived(
    spaced(
      review.events.filter(({ level, elapsedS }) => level !== 'info' && isShown({ fromS: elapsedS, untilS: elapsedS })),
      ({ level, elapsedS }) => `${level} ${column(elapsedS)}`,
    ),
  );

  const ticksS = $derived.by(() => {
    const stepS = TICK_STEPS_S.find((each) => each * 10 >= lengthS) ?? lengthS / 10;
    const first = Math.ceil(shown.fromS / stepS);
    return Array.from({ length: Math.floor(shown.untilS / stepS) - first + 1 }, (_, index) => (first + index) * stepS);
  });

  /** A name is written where it has room before the next point. */
  const points = $derived(
    spaced(review.points.filter(isShown), ({ fromS }) => column(fromS)).map((point, index, all) => {
      const roomPx = (((all[index + 1]?.fromS ?? shown.untilS) - point.fromS) / lengthS) * widthPx;
      return { ...point, hasRoom: roomPx > (point.name.length + 2) * LETTER_PX };
    }),
  );

  const describe = ({ status, reason, fromS, untilS }: TimelineRun): string =>
    `${STATUS_WORDS[status]}${reason ? ` (${reasonWords(reason)})` : ''} from ${stopwatch(fromS)}, for ${duration(untilS - fromS)}`;

  function timeAt({ clientX, currentTarget }: PointerEvent & { currentTarget: HTMLElement }): number {
    const { left, width } = currentTarget.getBoundingClientRect();
    return shown.fromS + lengthS * Math.min(1, Math.max(0, (clientX - left) / width));
  }

  function zoomTo(fromS: number, untilS: number): void {
    span = { fromS: Math.max(0, fromS), untilS: Math.min(endS, untilS) };
  }

  function endDrag(): void {
    const [fromS, untilS] = [drag?.fromS ?? 0, drag?.untilS ?? 0].toSorted((a, b) => a - b);
    if (untilS - fromS > Math.max(2, lengthS / 100)) zoomTo(fromS, untilS);
    drag = undefined;
  }
</script>

<div class="timeline" role="group" aria-label="Timeline">
  <div class="names">
    {#each lanes as lane (lane)}<div>{STATUS_WORDS[lane]}</div>{/each}
    <div>Warnings</div>
    <div>Points</div>
  </div>
  <!-- svelte-ignore a11y_no_static_element_interactions (the points' buttons zoom from the keyboard) -->
  <div
    class="lanes"
    bind:clientWidth={widthPx}
    onpointerdown={(event) => (drag = { fromS: timeAt(event), untilS: timeAt(event) })}
    onpointermove={(event) => (drag &&= { ...drag, untilS: timeAt(event) })}
    onpointerup={endDrag}
    onpointerleave={endDrag}
  >
    {#each lanes as lane (lane)}
      <div class="lane {STATUS_TONES[lane]}">
        {#each review.runs.filter((run) => run.status === lane && isShown(run)) as run, index (index)}
          <span
            class="run"
            title={describe(run)}
            style:left="{percent(run.fromS)}%"
            style:right="{100 - percent(run.untilS)}%"
          >
            {#if run.reason && ((percent(run.untilS) - percent(run.fromS)) / 100) * widthPx > run.reason.length * LETTER_PX}
              {reasonWords(run.reason)}
            {/if}
          </span>
        {/each}
      </div>
    {/each}
    <div class="lane">
      {#each faults as { level, text, elapsedS }, index (index)}
        <span class="event {level === 'error' ? 'bad' : 'caution'}" title={text} style:left="{percent(elapsedS)}%">
          !
        </span>
      {/each}
    </div>
    <div class="lane">
      {#each points as { name, fromS, untilS, hasRoom }, index (index)}
        <button
          aria-label={name}
          title="{name}, from {stopwatch(fromS)} to {stopwatch(untilS)}"
          style:left="{percent(fromS)}%"
          onclick={() => zoomTo(fromS - AROUND_POINT_S, untilS + AROUND_POINT_S)}
        >
          ▼{hasRoom ? name : ''}
        </button>
      {/each}
    </div>
    <div class="axis quiet">
      {#each ticksS as tickS (tickS)}<span style:left="{percent(tickS)}%">{stopwatch(tickS)}</span>{/each}
    </div>
    {#if drag}
      <div
        class="drag"
        style:left="{percent(Math.min(drag.fromS, drag.untilS))}%"
        style:right="{100 - percent(Math.max(drag.fromS, drag.untilS))}%"
      ></div>
    {/if}
  </div>
</div>

<style>
  .timeline {
    display: flex;
    gap: 1rem;
    padding-right: 1.2rem;
    font-size: 0.85rem;
    line-height: 1.25rem;
    user-select: none;
  }

  .names {
    font-weight: 600;
    white-space: nowrap;
  }

  .lanes {
    position: relative;
    flex: 1;
    cursor: col-resize;
  }

  .lane,
  .axis {
    position: relative;
    height: 1.25rem;
  }

  .lane {
    border-bottom: 1px solid var(--rule);
  }

  :is(.lane, .axis) > *,
  .drag {
    position: absolute;
    inset-block: 0;
    white-space: nowrap;
  }

  .run,
  .event {
    min-width: 2px;
    overflow: hidden;
    line-height: 1.15rem;
    text-align: center;
    color: var(--on-tone);
    background: var(--tone);
  }

  .event {
    width: 0.9rem;
    border-radius: 0.45rem;
    font-weight: 700;
    translate: -50%;
  }

  button {
    min-height: 0;
    padding: 0;
    border: 0;
    background: none;
    translate: -0.4em;
  }

  .axis > span {
    translate: -50%;
  }

  .drag {
    background: var(--accent);
    opacity: 0.3;
    pointer-events: none;
  }
</style>
