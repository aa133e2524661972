# Values for every module. A key that ends in @prod wins in prod, and in prod-2 and the like.
product: hello-ec2
owner: platform
region: us-east-1

# Each build number is a stack of its own, so a new one can start before the old one goes.
stack_name: "{{ project.product }}-{{ conf.name }}-{{ conf.number }}"
