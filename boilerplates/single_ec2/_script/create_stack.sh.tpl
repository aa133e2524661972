#!/bin/sh
# Creates this build's stack, and waits until it is up.
set -eu
cd "$(dirname "$0")"

stack={{ project.stack_name | quote }}
region={{ project.region | quote }}

aws cloudformation create-stack --region "$region" --stack-name "$stack" --template-body file://cfn/ec2.json
aws cloudformation wait stack-create-complete --region "$region" --stack-name "$stack"
