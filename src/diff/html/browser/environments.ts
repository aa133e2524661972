import { distinct, groupBy } from "../../group.js";
import type { Location, PageEnvironment } from "../model.js";
import { choice, count, element, labelled } from "./dom.js";
import { data, EVERYWHERE, environmentOf, type Named, type Scope, state, update } from "./state.js";

export function productionFirst<T extends Named>(environments: readonly T[]): T[] {
  const byName = (a: T, b: T): number => a.name.localeCompare(b.name, "en", { numeric: true });
  return environments.toSorted((a, b) => Number(b.isProduction) - Number(a.isProduction) || byName(a, b));
}

/** A family whose members are partly production counts as two. */
const familyOf = ({ family, isProduction }: Named): string => `${isProduction} ${family}`;
const FAMILIES = groupBy(productionFirst(data.environments), familyOf);

function scopesOf(members: readonly [PageEnvironment, ...PageEnvironment[]]): Scope[] {
  const isMember = members.length > 1;
  const own = members.map(({ name }): Scope => ({ label: name, isMember, takes: (one) => one.name === name }));
  const takes = (one: Named): boolean => familyOf(one) === familyOf(members[0]);
  return isMember ? [{ label: `${members[0].family}-*`, takes }, ...own] : own;
}

const PRODUCTION: Scope = { label: "Production", takes: ({ isProduction }) => isProduction };
const productionFamilies = [...FAMILIES.values()].filter(([first]) => first.isProduction).length;

export const SCOPES: readonly Scope[] = [
  EVERYWHERE,
  ...(productionFamilies > 1 ? [PRODUCTION] : []),
  ...[...FAMILIES.values()].flatMap(scopesOf),
];

/** The list from which environments are chosen, each with its count of changed files. */
export function environmentList(): HTMLElement {
  const items = SCOPES.map((scope, index) => {
    const members = data.environments.filter(scope.takes);
    const files = members.reduce((sum, one) => sum + one.files, 0);
    const only = members.length === 1 && scope !== EVERYWHERE ? members[0] : undefined;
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

/** The environments of some outputs, in few words: a whole family by its pattern, and a part of one by its count. */
export function badges(locations: readonly Location[]): HTMLElement {
  const families = groupBy(productionFirst(distinct(locations.map(environmentOf))), familyOf);
  const items = [...families].flatMap(([key, members]) => {
    const [first] = members;
    const badge = (text: string): HTMLElement =>
      element("span", first.isProduction ? "badge production" : "badge", text);
    const size = FAMILIES.get(key)?.length;
    if (members.length === 1 || (members.length !== size && members.length <= MOST_NAMES))
      return members.map(({ name }) => badge(name));
    const whole = badge(`${first.family}-* (${members.length === size ? size : `${members.length} of ${size}`})`);
    whole.title = members.map(({ name }) => name).join(", ");
    return [whole];
  });
  return element("span", "badges", items);
}
