import { distinct, groupBy } from "../../group.js";
import type { Named } from "../model.js";
import { choice, count, element, labelled } from "./dom.js";
import { data, EVERYWHERE, type Scope, state, update } from "./state.js";

const { compare } = new Intl.Collator("en", { numeric: true });

export function productionFirst<T extends Named>(environments: readonly T[]): T[] {
  return environments.toSorted((a, b) => Number(b.isProduction) - Number(a.isProduction) || compare(a.name, b.name));
}

/** A family whose members are partly production counts as two. */
const familyOf = ({ family, isProduction }: Named): string => `${isProduction} ${family}`;
const FAMILIES = groupBy(productionFirst(data.environments), familyOf);

/** `prod-*`, or `prod*` if one of them is `prod` itself. */
function patternOf(members: readonly [Named, ...Named[]]): string {
  const { family } = members[0];
  return `${family}${members.some(({ name }) => name === family) ? "" : "-"}*`;
}

function scopesOf(members: readonly [Named, ...Named[]]): Scope[] {
  const isMember = members.length > 1;
  const own = members.map(({ name }): Scope => ({ label: name, isMember, takes: (one) => one.name === name }));
  const takes = (one: Named): boolean => familyOf(one) === familyOf(members[0]);
  return isMember ? [{ label: patternOf(members), takes }, ...own] : own;
}

const PRODUCTION: Scope = { label: "Production", takes: ({ isProduction }) => isProduction };
const productionFamilies = [...FAMILIES.values()].filter(([first]) => first.isProduction).length;

export const SCOPES: readonly Scope[] = [
  EVERYWHERE,
  ...(productionFamilies > 1 ? [PRODUCTION] : []),
  ...[...FAMILIES.values()].flatMap(scopesOf),
  ...distinct(data.environments.flatMap(({ labels }) => labels))
    .sort()
    .map((label): Scope => ({ label: `@${label}`, takes: ({ labels }) => labels.includes(label) })),
];

/** The list from which environments are chosen, each with its count of changed files. */
export function environmentList(): HTMLElement {
  const items = SCOPES.map((scope, index) => {
    const members = data.environments.filter(scope.takes);
    const files = members.reduce((sum, one) => sum + one.files, 0);
    const only = members.length === 1 && members[0]?.name === scope.label ? members[0] : undefined;
    const name = element("span", "name", scope.label, only?.event && element("small", "", only.event));
    const item = choice(
      `scope ${index}`,
      scope === state.scope,
      () => update({ scope }),
      name,
      element("span", "count", files > 0 ? files.toLocaleString("en") : "–"),
    );
    item.classList.toggle("member", scope.isMember === true);
    item.classList.toggle("production", scope !== EVERYWHERE && members.every(({ isProduction }) => isProduction));
    item.classList.toggle("quiet", files === 0);
    item.title = [only?.sides, `${count(files, "file")} changed`].filter(Boolean).join("\n");
    return item;
  });
  return labelled(element("nav", "environments", items), "Environments");
}

const MOST_NAMES = 3;

/** Some of `all` environments, in few words: a whole family by its pattern, and a part of one by its count. */
export function badges(some: readonly Named[], all: readonly Named[] = data.environments): HTMLElement {
  const families = groupBy(productionFirst(distinct(some)), familyOf);
  const items = [...families].flatMap(([key, members]) => {
    const [first] = members;
    const badge = (text: string): HTMLElement =>
      element("span", first.isProduction ? "badge production" : "badge", text);
    const size = all.filter((one) => familyOf(one) === key).length;
    if (members.length === 1 || (members.length !== size && members.length <= MOST_NAMES))
      return members.map(({ name }) => badge(name));
    const whole = badge(`${patternOf(members)} (${members.length === size ? size : `${members.length} of ${size}`})`);
    whole.title = members.map(({ name }) => name).join(", ");
    return [whole];
  });
  return element("span", "badges", items);
}
