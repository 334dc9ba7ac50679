<script lang="ts">
  import type { ApiResult } from '../../app/api';
  import { api } from '../api';
  import Failure from '../components/Failure.svelte';
  import { Task } from '../task.svelte';
  import type { Draft } from './draft';
  import MountpointBrowser from './MountpointBrowser.svelte';
  import PortFields from './PortFields.svelte';

  interface Props {
    draft: Draft;
    password: string;
    storesPasswords: boolean;
  }

  let { draft = $bindable(), password = $bindable(), storesPasswords }: Props = $props();
  let table = $state.raw<ApiResult<'listMountpoints'>>();
  let hasPassword = $state(false);
  const asking = new Task();
  const caster = $derived({ ...draft.caster });

  $effect(() => {
    const asked = caster;
    // A login that is only half typed is refused, and has no password.
    const answer = api.hasPassword(asked).catch(() => false);
    void answer.then((has) => asked === caster && (hasPassword = has));
  });

  async function listMountpoints(): Promise<void> {
    table = await api.listMountpoints({ caster, password, position: draft.position });
  }

  async function forget(): Promise<void> {
    await api.forgetPassword(caster);
    [password, hasPassword] = ['', false];
  }

  /** A provider's letter gives the whole address in one piece. */
  function splitAddress(): void {
    const url = /^\s*(?:(\w+):\/\/)?(?:([^:]*)(?::(.*))?@)?([\w.-]+)(?::(\d+))?(?:\/(\S*))?\s*$/.exec(
      draft.caster.host,
    );
    if (!url) return;
    const [, scheme, user, secret, host, port, mount] = url;
    const decoded = (text: string): string =>
      new URLSearchParams(`=${text.replace(/[+&]/g, encodeURIComponent)}`).get('') ?? text;
    draft.caster.host = host;
    if (scheme) draft.caster.tls = /s$/i.test(scheme);
    if (port || (scheme && draft.caster.tls)) draft.caster.port = Number(port ?? 443);
    if (user) draft.caster.user = decoded(user);
    if (secret) password = decoded(secret);
    if (mount) draft.mount = decoded(mount);
  }
</script>

<section class="panel stack">
  <div class="row spread">
    <h2>Corrections</h2>
    <select aria-label="Corrections come from" bind:value={draft.correctionsKind}>
      <option value="ntrip">NTRIP caster</option>
      <option value="serial">Radio on a serial port</option>
      <option value="tcp">Base on the network (TCP)</option>
      <option value="receiver">CLAS, from the receiver</option>
      <option value="none">None: solve in the office</option>
    </select>
  </div>
  {#if draft.correctionsKind === 'ntrip'}
    <div class="row">
      <label>
        Caster address
        <input
          bind:value={draft.caster.host}
          onchange={splitAddress}
          spellcheck="false"
          placeholder="caster.example.org"
        />
      </label>
      <label class="port">Caster port <input type="number" bind:value={draft.caster.port} /></label>
      <label class="choice"><input type="checkbox" bind:checked={draft.caster.tls} /> TLS</label>
    </div>
    <div class="row">
      <label>User <input bind:value={draft.caster.user} spellcheck="false" autocomplete="off" /></label>
      <label>
        Password
        <input
          type="password"
          bind:value={password}
          autocomplete="off"
          placeholder={hasPassword ? (storesPasswords ? 'Stored' : 'Kept for now') : ''}
        />
      </label>
      {#if hasPassword}<button type="button" onclick={() => asking.run(forget)}>Forget</button>{/if}
    </div>
    <p class="quiet">
      {storesPasswords
        ? "The password is stored under this computer's own protection."
        : 'There is no protected place for the password here, so it is not stored: type it again after Trigpoint closes.'}
    </p>
    <div class="row">
      <label>Mountpoint <input bind:value={draft.mount} spellcheck="false" /></label>
      <button type="button" disabled={asking.busy} onclick={() => asking.run(listMountpoints)}>
        {asking.busy ? 'Asking…' : 'List mountpoints'}
      </button>
    </div>
    <Failure error={asking.error} />
    <label>
      Approximate latitude, longitude (optional)
      <input bind:value={draft.position} spellcheck="false" placeholder="From the receiver, or such as 53.28, -9.06" />
    </label>
  {:else if draft.correctionsKind === 'none'}
    <p>Positions will be good to metres only. The raw data is stored, and can be solved later with a base's file.</p>
  {:else if draft.correctionsKind === 'receiver'}
    <p>In Japan, a receiver that tracks QZSS L6 gets its corrections from the sky, and sends them on its own port.</p>
    {#if !draft.files.clasGrid}
      <p class="message caution">It needs the CLAS grid. Press “Files for CLAS…”.</p>
    {/if}
  {:else}
    <PortFields
      kind={draft.correctionsKind}
      bind:draft={draft.base}
      owner={draft.correctionsKind === 'tcp' ? 'Base' : 'Radio'}
    />
    <p class="quiet">The base has to send RTCM 3: its position, and MSM4 to MSM7 or 1004.</p>
  {/if}
</section>
{#if table}
  <MountpointBrowser {table} onchoose={(mount) => (draft.mount = mount)} onclose={() => (table = undefined)} />
{/if}

<style>
  .port {
    flex: none;
    width: 6rem;
  }
</style>
