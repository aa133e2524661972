"""Prints what Ansible's `template` module makes of a JSON list of roles: text, or null for an error.

Each role is a map from paths to texts. `templates/main.j2` is rendered with `defaults/main.yml`, then `vars/main.yml`.
"""
import importlib
import json
import sys
import tempfile
import warnings
from pathlib import Path

from ansible.parsing.dataloader import DataLoader
from ansible.template import AnsibleEnvironment, Templar, generate_ansible_template_vars

importlib.import_module("ansible.plugins.loader")  # It sets up the names `ansible.builtin.*`.
warnings.simplefilter("ignore")


def render(role):
    loader = DataLoader()
    loader.set_basedir(str(role))
    variables = {}
    for file in role / "defaults/main.yml", role / "vars/main.yml":
        if file.exists():
            variables.update(loader.load_from_file(str(file)) or {})
    variables["vars"] = dict(variables)
    source = role / "templates/main.j2"
    variables.update(generate_ansible_template_vars(source.name, str(source)), ansible_search_path=[str(role)])
    templar = Templar(loader, variables=variables).copy_with_new_env(
        environment_class=AnsibleEnvironment,
        searchpath=[str(role / "templates"), str(role)],
        available_variables=variables,
    )
    return str(templar.do_template(source.read_bytes().decode(), escape_backslashes=False))


def attempt(files):
    with tempfile.TemporaryDirectory() as folder:
        for name, text in files.items():
            Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
            Path(folder, name).write_bytes(text.encode())
        try:
            return render(Path(folder))
        except Exception:
            return None


json.dump([attempt(files) for files in json.load(sys.stdin)], sys.stdout)
