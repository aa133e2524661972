templates: {trimBlocks: true, includePaths: [_lib]}
