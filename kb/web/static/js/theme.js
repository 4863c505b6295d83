// Light or dark: the system's setting, until the user picks the other one.

const KEY = "entail.theme";
const system = matchMedia("(prefers-color-scheme: dark)");

/** Apply the theme, and make `button` switch it. */
export function mountTheme(button) {
  let chosen = null;
  const isDark = () => (chosen ? chosen === "dark" : system.matches);
  const apply = () => {
    document.documentElement.dataset.theme = isDark() ? "dark" : "light";
    button.setAttribute("aria-pressed", String(isDark()));
  };
  button.addEventListener("click", () => {
    chosen = isDark() ? "light" : "dark";
    apply();
    ifStorable(() => localStorage.setItem(KEY, chosen));
  });
  system.addEventListener("change", apply);
  chosen = ifStorable(() => localStorage.getItem(KEY));
  apply();
}

/** A browser that blocks storage throws at any use of it. */
function ifStorable(action) {
  try {
    return action();
  } catch (error) {
    return null;
  }
}
