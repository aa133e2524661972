import { Opaque, type Value, type ValueMap } from "../../data/index.js";
import { fail } from "../../diagnostics/index.js";
import type { Site } from "../site.js";
import { Invokable } from "../special-values.js";
import type { Context } from "./context.js";
import type { Output } from "./output.js";
import type { Render } from "./render.js";

interface BlockSite extends Site {
  readonly name: string;
  readonly required: boolean;
}

export function writeBlock(render: Render, site: BlockSite, context: Context, output: Output): void {
  const blocks = context.blocksNamed(site.name);
  render.site = site;
  if (site.required && blocks.length <= 1) fail(`the block \`${site.name}\` is required, and no template fills it`);
  blocks[0]?.(render, context, output, 0);
}

/** A block as something to call: level 0 is `self.name`, and the level after a block's own is its `super`. */
export function blockAt(render: Render, context: Context, name: string, level: number): Value | undefined {
  return level < context.blocksNamed(name).length ? new Block(render, context, name, level) : undefined;
}

/** `self`. */
export class Blocks extends Opaque {
  readonly description = "`self`";

  constructor(
    private readonly render: Render,
    private readonly context: Context,
  ) {
    super();
  }

  override attribute(name: string): Value | undefined {
    return blockAt(this.render, this.context, name, 0);
  }
}

class Block extends Invokable {
  readonly description = "a block";

  constructor(
    private readonly render: Render,
    private readonly context: Context,
    private readonly name: string,
    private readonly level: number,
  ) {
    super();
  }

  override attribute(name: string): Value | undefined {
    if (name === "name") return this.name;
    return name === "super" ? blockAt(this.render, this.context, this.name, this.level + 1) : undefined;
  }

  invoke(args: Value[], keywords: ValueMap | undefined): Value {
    if (args.length > 0 || keywords?.size) fail("a block takes no arguments");
    const { render, context, name, level } = this;
    const output = render.capture();
    render.enter(render.site, "called from");
    context.blocksNamed(name)[level]?.(render, context, output, level);
    render.leave();
    return output.result();
  }
}
