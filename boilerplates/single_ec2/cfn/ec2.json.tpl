{
  "AWSTemplateFormatVersion": "2010-09-09",
  "Description": {{ ("One web server for " ~ project.stack_name) | jsonify }},
  "Parameters": {
    "ImageId": {
      "Type": "AWS::SSM::Parameter::Value<AWS::EC2::Image::Id>",
      "Default": {{ image_parameter | jsonify }}
    }
  },
  "Resources": {
    "SecurityGroup": {
      "Type": "AWS::EC2::SecurityGroup",
      "Properties": {
        "GroupDescription": "HTTP to the web server",
        "VpcId": {{ network.vpc_id | jsonify }},
        "SecurityGroupIngress": [
          {"IpProtocol": "tcp", "FromPort": 80, "ToPort": 80, "CidrIp": {{ network.http_from | jsonify }}}
        ]
      }
    },
    "Instance": {
      "Type": "AWS::EC2::Instance",
      "Properties": {
        "ImageId": {"Ref": "ImageId"},
        "InstanceType": {{ instance_type | jsonify }},
        "Monitoring": {{ detailed_monitoring | jsonify }},
        "SubnetId": {{ network.subnet_id | jsonify }},
        "SecurityGroupIds": [{"Fn::GetAtt": ["SecurityGroup", "GroupId"]}],
        "BlockDeviceMappings": [
          {"DeviceName": "/dev/xvda", "Ebs": {"VolumeType": "gp3", "VolumeSize": {{ volume_gib }}, "Encrypted": true}}
        ],
        "UserData": {{ [_BUILD_DST_FOLDER, "0_userdata.sh"] | aws_userdata | indent(8) }},
        "Tags": [
          {%- for key, value in tags.items() %}
          {{ {"Key": key, "Value": value | string} | jsonify }}{{ "" if loop.last else "," }}
          {%- endfor %}
        ]
      }
    }
  },
  "Outputs": {
    "InstanceId": {"Value": {"Ref": "Instance"}},
    "PrivateIp": {"Value": {"Fn::GetAtt": ["Instance", "PrivateIp"]}}
  }
}
