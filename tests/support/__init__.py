"""What tests share: real servers, services and a browser."""
