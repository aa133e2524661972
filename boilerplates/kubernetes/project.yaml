# Values for every module. @prod is prod and prod-eu, @eu is a label, and @prod+eu is both at once.
product: shop
namespace: "{{ project.product }}-{{ env.name }}"

registry@us: registry.example.com/shop
registry@eu: eu.registry.example.com/shop

domain: "{{ env.name }}.shop.example.com"
domain@prod: shop.example.com
domain@prod+eu: eu.shop.example.com
ingress_class: nginx
