detailed_monitoring: false
image_parameter: /aws/service/ami-amazon-linux-latest/al2023-ami-kernel-default-x86_64
instance_type: t3.micro
network:
  http_from: 10.0.0.0/8
  subnet_id: subnet-0aaaaaaaaaaaaaaaa
  vpc_id: vpc-0aaaaaaaaaaaaaaaa
tags:
  Environment: uat
  Name: hello-ec2-uat-1
  Owner: platform
volume_gib: 8
