name: staging
number: 1

# The kubectl context that apply.sh uses.
context: shop-staging
