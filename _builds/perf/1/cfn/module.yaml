detailed_monitoring: true
image_parameter: /aws/service/ami-amazon-linux-latest/al2023-ami-kernel-default-x86_64
instance_type: c6i.large
network:
  http_from: 10.0.0.0/8
  subnet_id: subnet-0aaaaaaaaaaaaaaaa
  vpc_id: vpc-0aaaaaaaaaaaaaaaa
tags:
  Environment: perf
  Name: hello-ec2-perf-1
  Owner: platform
volume_gib: 8
