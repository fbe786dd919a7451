// All that src/io/ needs of the platform. Nothing else there may use Node's modules or its global Buffer.
export * from '#io-host';
