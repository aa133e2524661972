# Values for every module. A key that ends in @prod wins in prod, and in prod-2 and the like.
domain: "{{ env.name }}.%{domain}"
domain@prod: "%{domain}"
