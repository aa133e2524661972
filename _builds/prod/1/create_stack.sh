#!/bin/sh
# Creates this build's stack, and waits until it is up.
set -eu
cd "$(dirname "$0")"

stack=hello-ec2-prod-1
region=us-east-1

aws cloudformation create-stack --region "$region" --stack-name "$stack" --template-body file://cfn/ec2.json
aws cloudformation wait stack-create-complete --region "$region" --stack-name "$stack"
