# Values for every module. A key that ends in @prod wins in prod, and in prod-eu and the like.
product: shop
namespace: "{{ project.product }}-{{ env.name }}"
registry: registry.example.com/shop

domain: "{{ env.name }}.shop.example.com"
domain@prod: shop.example.com
ingress_class: nginx
