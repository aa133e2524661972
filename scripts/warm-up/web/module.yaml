hosts: {{ conf.hosts | jsonify }}
labels: {team: ops, at: {{ conf.name }}}
