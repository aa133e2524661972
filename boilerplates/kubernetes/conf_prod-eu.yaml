name: prod-eu
number: 1

# A key that ends in @eu wins in every environment with this label.
_labels: [eu]

# The kubectl context that apply.sh uses.
context: shop-prod-eu
