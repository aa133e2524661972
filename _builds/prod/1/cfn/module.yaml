detailed_monitoring: true
image_parameter: /aws/service/ami-amazon-linux-latest/al2023-ami-kernel-default-x86_64
instance_type: m6i.large
network:
  http_from: 10.0.0.0/8
  subnet_id: subnet-0bbbbbbbbbbbbbbbb
  vpc_id: vpc-0bbbbbbbbbbbbbbbb
tags:
  Backup: daily
  Environment: prod
  Name: hello-ec2-prod-1
  Owner: platform
volume_gib: 40
