# For AWS SAM: `{{run}} build`, then `sam deploy --guided`.
AWSTemplateFormatVersion: '2010-09-09'
Transform: AWS::Serverless-2016-10-31

Resources:
  ApiFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: dist/lambda
      Handler: index.handler
      Runtime: nodejs22.x
      MemorySize: 512
      Timeout: 29
      Events:
        # With no path and no method, every request comes here.
        Everything:
          Type: HttpApi

Outputs:
  Url:
    Value:
      Fn::Sub: https://${ServerlessHttpApi}.execute-api.${AWS::Region}.${AWS::URLSuffix}
