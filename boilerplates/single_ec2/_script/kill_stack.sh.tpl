#!/bin/sh
# Deletes this build's stack, and waits until it is gone.
set -eu

stack={{ project.stack_name | quote }}
region={{ project.region | quote }}

aws cloudformation delete-stack --region "$region" --stack-name "$stack"
aws cloudformation wait stack-delete-complete --region "$region" --stack-name "$stack"
