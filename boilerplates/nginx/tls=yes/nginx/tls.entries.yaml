# Laid over entries.yaml: every site serves HTTPS in prod.
:Default:
  certificates@prod: "%{certificates}"
