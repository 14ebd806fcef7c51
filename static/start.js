// Works the start page of index.html, and starts the page's module. It is a file of its own because
// the page allows no inline script.

const frame = document.getElementById("until-loaded");
const loading = document.getElementById("loading");
const page = document.getElementById("start");
const status = page.querySelector("[role=status]");
const invitation = status.textContent;
const picker = page.querySelector("input");

/** Takes the user's choices, from when the workspace is open. */
let listener;
/** The last choice that was made before that. */
let held;
/** Where the user was when the module took the frame away. */
let place;

function showWork(work) {
  status.textContent = work ? `${work}…` : invitation;
  status.classList.toggle("working", Boolean(work));
}

function choose(name, subject, files = []) {
  if (listener) return listener(name, files);
  held = [name, files];
  showWork(`${subject}: waiting for Ontomill to load`);
  status.scrollIntoView({ block: "nearest" });
}

function chooseFiles([...files]) {
  if (files.length === 0) return;
  choose("files", files.length === 1 ? files[0].name : `${files.length} files`, files);
}

page.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-choice]");
  const name = button?.dataset.choice;
  // A browser shows a file dialog only during the click, so that cannot wait for the module.
  if (name === "files" || (name === "workspace-file" && !listener)) picker.click();
  else if (name) choose(name, button.textContent.trim());
});

picker.addEventListener("change", () => {
  chooseFiles(picker.files);
  // Otherwise picking the same file again, once it is mended, would go unnoticed.
  picker.value = "";
});

function holdDrop(event) {
  if (listener || page.hidden || !event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  // The module would refuse the files, since it has no workspace yet.
  event.stopImmediatePropagation();
  if (event.type === "drop") chooseFiles(event.dataTransfer.files);
}

for (const type of ["dragenter", "dragover", "drop"]) addEventListener(type, holdDrop, true);

// frontend/src/shell/start.rs calls these.
globalThis.startPage = {
  /** Gives whether the start page was shown in the frame. */
  removeFrame() {
    place = { focus: document.activeElement, scroll: page.parentElement.scrollTop };
    frame.remove();
    return !page.hidden;
  },
  showIn(host, workspaces) {
    page.querySelector(".other-workspaces").replaceChildren(workspaces);
    page.hidden = false;
    host.append(page);
    place?.focus.focus({ preventScroll: true });
    host.parentElement.scrollTop = place?.scroll ?? 0;
    place = undefined;
  },
  listen(onChoice) {
    listener = onChoice;
    page.toggleAttribute("data-ready", true);
    if (held) listener(...held);
    held = undefined;
  },
  showWork,
  hide() {
    listener = held = undefined;
    page.removeAttribute("data-ready");
    page.hidden = true;
    showWork();
  },
};

// The build fills in the name. The page calls this when it first shows a code editor.
globalThis.loadCodeEditor = () => import("./EDITOR_SCRIPT");

/** Anyone else may have something other than the start page coming, which only the module knows. */
async function greetNewcomer() {
  if (new URLSearchParams(location.hash.slice(1)).has("share")) return;
  const databases = await indexedDB.databases();
  if (databases.some(({ name }) => name.startsWith("ontomill")) || !frame.isConnected) return;
  page.hidden = false;
  loading.hidden = true;
}

async function applyChosenTheme() {
  const theme = localStorage.getItem("ontomill.theme");
  if (theme) document.documentElement.dataset.theme = theme;
}

// Where the browser denies its storage, the module shows the start page and says so.
const greeted = Promise.allSettled([applyChosenTheme(), greetNewcomer()]);

try {
  const { code, module } = document.querySelector("script[data-code]").dataset;
  const { default: start } = await import(code);
  await start({ module_or_path: module });
} catch (error) {
  reportError(error);
  await greeted;
  startPage.hide();
  loading.textContent = `Ontomill could not be loaded (${error.message}). Reload the page.`;
  loading.role = "alert";
  loading.hidden = false;
}
