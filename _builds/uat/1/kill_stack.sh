#!/bin/sh
# Deletes this build's stack, and waits until it is gone.
set -eu

stack=hello-ec2-uat-1
region=us-east-1

aws cloudformation delete-stack --region "$region" --stack-name "$stack"
aws cloudformation wait stack-delete-complete --region "$region" --stack-name "$stack"
