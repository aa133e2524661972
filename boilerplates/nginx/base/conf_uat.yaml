name: uat
number: 1
