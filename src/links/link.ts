/** The rover's two inputs. These names are stored. */
export type LinkName = 'receiver' | 'corrections';

export const LINK_NAMES: readonly LinkName[] = ['receiver', 'corrections'];

/** These names are stored. */
export type LinkState = 'connecting' | 'connected' | 'retrying' | 'closed';

export interface LinkStatus {
  readonly state: LinkState;
  /** A sentence for the user. When retrying, it gives the cause and the remedy. */
  readonly text: string;
}

/** What a link delivers. A sequence of these is all that the engine ever sees, and is what the raw log keeps. */
export type LinkInput =
  | { readonly kind: 'data'; readonly link: LinkName; readonly bytes: Uint8Array }
  | { readonly kind: 'end'; readonly link: LinkName };
