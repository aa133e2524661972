:Job:
  title: {{ entry.name }}
  retries: 1
  retries@sample: 2
nightly:Job:
  at: "02:00 in {{ conf.name }}"
