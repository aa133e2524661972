{"name": "{{ conf.name }}", "hosts": {{ hosts | jsonify }}}
