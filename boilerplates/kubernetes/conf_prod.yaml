name: prod
number: 1

# The kubectl context that apply.sh uses.
context: shop-prod
