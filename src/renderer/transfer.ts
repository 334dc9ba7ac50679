import { api } from './api';

export const base64Of = (file: File, start: number, end: number): Promise<string> =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split(',', 2)[1]);
    reader.onerror = () =>
      reject(new Error(`${file.name} cannot be read. It may have been moved or changed: choose it again.`));
    reader.readAsDataURL(file.slice(start, end));
  });

export interface UploadOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: (share: number) => void;
}

/** Sends files of any size to the back end, gives `use` their ids, and has the back end drop them afterwards. */
export async function withUploaded<Result>(
  files: readonly File[],
  use: (ids: string[]) => Promise<Result>,
  { signal, onProgress }: UploadOptions = {},
): Promise<Result> {
  const totalBytes = files.reduce((sum, { size }) => sum + size, 0);
  const ids: string[] = [];
  let sentBytes = 0;
  try {
    for (const file of files) {
      if (file.size === 0) throw new Error(`${file.name} is empty.`);
      const { id, pieceBytes } = await api.beginUpload({ name: file.name });
      ids.push(id);
      for (let start = 0; start < file.size; start += pieceBytes) {
        await api.uploadPiece({ id, base64: await base64Of(file, start, start + pieceBytes) });
        signal?.throwIfAborted();
        onProgress?.((sentBytes += Math.min(pieceBytes, file.size - start)) / totalBytes);
      }
    }
    return await use(ids);
  } finally {
    if (ids.length > 0) await api.releaseFiles({ ids });
  }
}

/** Fetches a file that the back end holds, as a download. Electron answers that with its own dialog for saving. */
export async function downloadHeld(id: string, fileName: string, type = 'application/octet-stream'): Promise<void> {
  const pieces: Blob[] = [];
  try {
    for (let offset = 0; ;) {
      const text = atob(await api.downloadPiece({ id, offset }));
      if (text === '') break;
      const bytes = new Uint8Array(text.length);
      for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
      pieces.push(new Blob([bytes]));
      offset += bytes.length;
    }
  } finally {
    await api.releaseFiles({ ids: [id] });
  }
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob(pieces, { type }));
  link.download = fileName;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 600_000);
}
