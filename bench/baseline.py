"""What a careful Python user would write in place of agc: Jinja2 and libyaml in one process.

    baseline.py PROJECT OUT

Each template is compiled once, and each copied file read once, for all environments.
"""
import json
import os
import sys

from jinja2 import Environment, FileSystemLoader
from yaml import CSafeDumper, CSafeLoader, dump, load


def read(*parts):
    with open(os.path.join(*parts), "rb") as file:
        return file.read()


def write(folder, name, content):
    with open(os.path.join(folder, name), "wb") as file:
        file.write(content)


def user_data(parts):
    script = read(*parts).decode()
    return json.dumps({"Fn::Base64": {"Fn::Join": ["", [f"{line.strip()}\n" for line in script.splitlines()]]}}, indent=4)


def main(root, out):
    jinja = Environment(loader=FileSystemLoader(root), auto_reload=False, cache_size=-1)
    jinja.filters["jsonify"] = json.dumps
    jinja.filters["aws_userdata"] = user_data

    def values(name, scope):
        return load(jinja.get_template(name).render(scope), CSafeLoader)

    top = sorted(os.listdir(root))
    modules = {name: sorted(os.listdir(os.path.join(root, name)))
               for name in top if os.path.exists(os.path.join(root, name, "module.yaml"))}
    copies = {module: {name: read(root, module, name) for name in names if not name.endswith((".tpl", "module.yaml"))}
              for module, names in modules.items()}

    for conf_file in (name for name in top if name.startswith("conf_")):
        scope = {"conf": load(read(root, conf_file), CSafeLoader)}
        scope["project"] = values("project.yaml", scope)
        for module, names in modules.items():
            own = values(f"{module}/module.yaml", scope)
            folder = os.path.join(out, scope["conf"]["name"], str(scope["conf"]["number"]), module)
            os.makedirs(folder)
            write(folder, "module.yaml", dump(own, Dumper=CSafeDumper).encode())
            for name, content in copies[module].items():
                write(folder, name, content)
            names_seen = {**scope, **own, "_BUILD_DST_FOLDER": folder}
            for name in names:
                if name.endswith(".tpl"):
                    write(folder, name[:-4], jinja.get_template(f"{module}/{name}").render(names_seen).encode())


main(os.path.abspath(sys.argv[1]), os.path.abspath(sys.argv[2]))
