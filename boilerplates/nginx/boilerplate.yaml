intro: An nginx configuration with a static site and a proxied one, for uat and prod.

params:
  domain:
    prompt: The domain of your sites
    default: example.com
  upstream:
    prompt: The address of the application behind app.%{domain}
    default: 127.0.0.1:3000
  tls:
    prompt: Serve HTTPS in prod?
    type: yesno
    default: no
  certificates:
    prompt: The folder that has <host>/fullchain.pem and <host>/privkey.pem
    default: /etc/letsencrypt/live
    condition: tls=yes
