// An administrator's view: the people who may log in, and the programs that hold tokens.

import { el } from "/shared/dom.js";
import { inASentence, t } from "/shared/language.js";
import { Remote, url } from "../api.js";
import { checkLogin } from "../login.js";
import { ask, command } from "../messages.js";
import { ROLES } from "../terms.js";
import { button, dropdown, emptyIfStill, input, problem, section, select } from "../widgets.js";

const [users, tokens] = [new Remote(5000), new Remote(5000)];
const newUser = { name: "", password: "", role: "dispatcher" };
const newToken = { name: "", role: "viewer" };

export function people() {
  const password = input(newUser, "password", {
    type: "password",
    required: true,
    minlength: 8,
    placeholder: t("Password"),
    "aria-label": t("Password"),
    autocomplete: "new-password",
  });
  return [
    section(t("People"), list(users.ask(url`/users`), userRow), adding(newUser, t("Add person"), addUser, password)),
    section(
      t("Tokens for programs"),
      list(tokens.ask(url`/tokens`), tokenRow),
      adding(newToken, t("Make token"), addToken),
    ),
  ];
}

async function send(...request) {
  const answer = await command(...request);
  users.refresh();
  tokens.refresh();
  checkLogin();
  return answer;
}

function list({ value = [], error }, row) {
  const rows = value.map((account) =>
    el("li", { "data-key": account.name }, el("b", null, account.name), row(account)),
  );
  return [problem(error), el("ul", { class: "accounts" }, rows)];
}

function adding(draft, label, add, extra) {
  return el(
    "form",
    {
      class: "adding",
      "aria-label": label,
      onsubmit: (event) => {
        event.preventDefault();
        add();
      },
    },
    input(draft, "name", { required: true, maxlength: 64, placeholder: t("Name"), "aria-label": t("Name") }),
    extra,
    select(ROLES, draft, "role", { "aria-label": t("Role") }),
    el("button", null, label),
  );
}

function userRow({ name, role }) {
  const address = url`/users/${name}`;
  async function setPassword() {
    const field = { label: t("New password"), type: "password", autocomplete: "new-password" };
    const password = await ask({
      title: t("New password for {name}", { name }),
      text: t("This ends their sessions."),
      field,
      yes: t("Set it"),
    });
    if (password !== null) send("PATCH", address, { password }, t("{name} has a new password.", { name }));
  }
  const setRole = (chosen) =>
    send(
      "PATCH",
      address,
      { role: chosen },
      t("{name} now has the {role} role.", { name, role: inASentence(ROLES[chosen]) }),
    );
  return [
    dropdown(ROLES, role, setRole, { "aria-label": t("Role of {name}", { name }) }),
    button(t("Password"), setPassword, { class: "small" }),
    removing(t("Remove"), t("Remove {name}?", { name }), name, address),
  ];
}

function tokenRow({ name, role }) {
  return [ROLES[role], removing(t("Revoke"), t("Revoke {name}?", { name }), name, url`/tokens/${name}`)];
}

function removing(verb, title, name, address) {
  async function remove() {
    if ((await ask({ title, text: t("Access ends at once."), yes: verb })) !== null) send("DELETE", address);
  }
  return button(verb, remove, { class: "small danger", "aria-label": `${verb} ${name}` });
}

async function addUser() {
  const { role, ...typed } = newUser;
  if (await send("POST", url`/users`, { ...typed, role }, t("{name} may now log in.", typed)))
    emptyIfStill(newUser, typed);
}

async function addToken() {
  const { name } = newToken;
  const made = await send("POST", url`/tokens`, newToken);
  if (!made) return;
  emptyIfStill(newToken, { name });
  const text = [el("p", null, t("Copy it now: it cannot be shown again.")), el("code", null, made.token)];
  ask({ title: t("Token for {name}", made), text, no: t("Done") });
}
