# The public parameter that names the newest Amazon Linux image of the region.
image_parameter: /aws/service/ami-amazon-linux-latest/al2023-ami-kernel-default-x86_64

instance_type: t3.micro
instance_type@perf: c6i.large
instance_type@prod: m6i.large

volume_gib: 8
volume_gib@prod: 40

detailed_monitoring: false
detailed_monitoring@perf,prod: true

# Replace these ids with those of your own networks.
network:
  vpc_id: vpc-0aaaaaaaaaaaaaaaa
  subnet_id: subnet-0aaaaaaaaaaaaaaaa
  http_from: 10.0.0.0/8
network@prod:
  vpc_id: vpc-0bbbbbbbbbbbbbbbb
  subnet_id: subnet-0bbbbbbbbbbbbbbbb

tags:
  Name: "{{ project.stack_name }}"
  Environment: "{{ env.name }}"
  Owner: "{{ project.owner }}"
  Backup@prod: daily
