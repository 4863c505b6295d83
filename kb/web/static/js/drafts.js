// Copies of edited texts, in IndexedDB, so that one that is replaced or closed can be opened again.
// A draft is `{id, name, format, text, time}`.

const MOST_KEPT = 20;
let database = null;

/** Save a draft, and drop the oldest beyond the limit. Rejects if the browser refuses. */
export function saveDraft(draft) {
  return transact("readwrite", (drafts) => {
    drafts.put({ ...draft, time: Date.now() });
    drafts.index("time").getAllKeys().onsuccess = (event) => {
      for (const id of event.target.result.slice(0, -MOST_KEPT)) drafts.delete(id);
    };
  });
}

/** The drafts, newest first. */
export function listDrafts() {
  return transact("readonly", (drafts) => drafts.index("time").getAll()).then(
    (drafts) => drafts.reverse(),
    () => [],
  );
}

/** The id `wanted`, unless another tab is writing that draft, as after duplicating a tab. */
export function claimDraft(wanted) {
  if (!wanted || !navigator.locks) return Promise.resolve(newDraft());
  return new Promise((resolve) => {
    const claim = (lock) => {
      resolve(lock ? wanted : newDraft());
      return lock && untilUnload();
    };
    navigator.locks.request(wanted, { ifAvailable: true }, claim).catch(() => resolve(newDraft()));
  });
}

/** The id for a new draft of this tab. */
export function newDraft() {
  const id = crypto.getRandomValues(new Uint32Array(3)).join("-");
  if (navigator.locks) navigator.locks.request(id, untilUnload).catch(() => {});
  return id;
}

function untilUnload() {
  return new Promise(() => {});
}

async function transact(mode, action) {
  database = database || (await openDatabase());
  return new Promise((resolve, reject) => {
    const transaction = database.transaction("drafts", mode);
    const request = action(transaction.objectStore("drafts"));
    transaction.oncomplete = () => resolve(request && request.result);
    transaction.onabort = () => reject(transaction.error);
  });
}

function openDatabase() {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open("entail", 1);
    request.onupgradeneeded = () => {
      request.result.createObjectStore("drafts", { keyPath: "id" }).createIndex("time", "time");
    };
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}
