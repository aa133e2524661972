name: prod
number: 1

# A key that ends in @us wins in every environment with this label.
_labels: [us]

# The kubectl context that apply.sh uses.
context: shop-prod
