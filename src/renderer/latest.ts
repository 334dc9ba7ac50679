/** Keys can come faster than a large job is searched, so one request is out at a time, and the last one counts. */
export function latestOnly<Request>(answer: (request: Request) => Promise<void>): (request: Request) => Promise<void> {
  let waiting: Request[] = [];
  let working: Promise<void> | undefined;
  async function work(): Promise<void> {
    try {
      while (waiting.length > 0) await answer(waiting.splice(0)[0]);
    } finally {
      working = undefined;
    }
  }
  return (request) => {
    waiting = [request];
    return (working ??= work());
  };
}
